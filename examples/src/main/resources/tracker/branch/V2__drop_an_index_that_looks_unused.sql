DROP INDEX note_task;
