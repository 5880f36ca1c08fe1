COPY city FROM stdin;
Lima
Oslo
\.

INSERT INTO customer
SELECT i, 'Customer ' || i, CASE WHEN i <= 5 THEN 'Oslo' ELSE 'Lima' END
FROM generate_series(1, 1000) i;

INSERT INTO purchase (customer_id, total)
SELECT 1 + i % 1000, 1 + i % 7
FROM generate_series(1, 30000) i;

ANALYZE;
