-- Model-written data that stands for production: 4,000 tenants, of which one has half of the tasks.
-- tracker.plancast was made from a PostgreSQL 17 with the first migration and these rows, by:
--   plancast train --url postgresql://localhost/tracker --minutes 1 --out tracker.plancast \
--     --exclude-column 'note.*' --exclude-column task.id --exclude-column task.priority
-- The exclusions only keep the file small.
INSERT INTO tenant SELECT i, 'Tenant ' || i FROM generate_series(1, 4000) i;
INSERT INTO task
SELECT i, CASE WHEN i % 2 = 0 THEN 1234 ELSE 1 + i / 2 % 4000 END, i % 97
FROM generate_series(1, 1500000) i;
INSERT INTO note SELECT i, i % 7 FROM generate_series(1, 1500000) i;
VACUUM ANALYZE;
