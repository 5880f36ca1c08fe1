CREATE TABLE tenant (id integer PRIMARY KEY, name text NOT NULL);
CREATE TABLE task (
  id integer PRIMARY KEY,
  tenant_id integer NOT NULL REFERENCES tenant,
  priority integer NOT NULL);
CREATE TABLE note (task_id integer NOT NULL REFERENCES task, words integer NOT NULL);
CREATE INDEX task_tenant ON task (tenant_id);
CREATE INDEX note_task ON note (task_id);
