CREATE TYPE tier AS ENUM ('free', 'paid');
CREATE TABLE customer (id int PRIMARY KEY, name text, country text, city text, tier tier, token uuid, joined date);
INSERT INTO customer
SELECT i, (ARRAY['Ada', 'Bo', 'Cy', 'Zoë'])[1 + i % 4] || ' ' || (ARRAY['Hill', 'O''Hara', 'Stone'])[1 + i % 3],
  'country ' || i % 10, 'city ' || i % 30, (CASE WHEN i % 10 = 0 THEN 'paid' ELSE 'free' END)::tier,
  md5((i % 7)::text)::uuid, DATE '2020-01-01' + i / 2
FROM generate_series(1, 600) i;
CREATE TABLE purchase (id int PRIMARY KEY, customer int REFERENCES customer, status text, total numeric(6, 2), paid boolean, placed timestamptz);
INSERT INTO purchase
SELECT i, CASE WHEN i % 2 = 0 THEN 10 * (1 + i / 2 % 20) ELSE 1 + i / 2 % 600 END,
  CASE WHEN i > 36000 THEN 'open' ELSE 'done' END, i % 50 + 0.5, i <= 36000,
  TIMESTAMPTZ '2024-01-01 00:00+00' + i / 400 * INTERVAL '24 hours'
FROM generate_series(1, 40000) i;
CREATE INDEX ON purchase (customer);
CREATE TABLE visit (customer int, year int, page text) PARTITION BY LIST (year);
CREATE TABLE visit_2023 PARTITION OF visit FOR VALUES IN (2023);
CREATE TABLE visit_2024 PARTITION OF visit FOR VALUES IN (2024);
INSERT INTO visit SELECT 1 + i % 300, 2023 + i % 2, '/page/' || i % 4 FROM generate_series(1, 4000) i;
ANALYZE;
