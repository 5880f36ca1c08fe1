CREATE INDEX note_task ON note (task_id);
CREATE INDEX task_by_priority ON task (tenant_id, priority, id);
