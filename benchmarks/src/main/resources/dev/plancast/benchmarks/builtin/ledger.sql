SELECT setseed(0.2);
CREATE TABLE branches AS
SELECT i AS id, 'Branch ' || i AS name, 'R' || i % 7 AS region FROM generate_series(1, 200) i;
CREATE TABLE merchants AS
SELECT i AS id, upper(left(md5(i::text), 9)) || ' Ltd' AS name,
  5000 + floor(80 * random() ^ 3)::int AS category, i % 4 = 0 AS online
FROM generate_series(1, 4000) i;
CREATE TABLE accounts AS
SELECT i::bigint AS id, md5(i::text)::uuid AS token, 1 + floor(200 * random() ^ 2)::int AS branch,
  CASE WHEN i < 2000 THEN 'business' WHEN i % 5 = 0 THEN 'savings' ELSE 'current' END AS kind,
  (1e7 / (i + 50) * random())::numeric(12, 2) AS balance, DATE '2005-01-01' + i / 9 AS opened
FROM generate_series(1, 50000) i;
CREATE TABLE payments (
  id bigint, account bigint, merchant int, day date, amount numeric(10, 2), status text
) PARTITION BY RANGE (day);
DO $$ BEGIN FOR year IN 2019..2024 LOOP
  EXECUTE format('CREATE TABLE payments_%s PARTITION OF payments FOR VALUES FROM (%L) TO (%L)',
    year, make_date(year, 1, 1), make_date(year + 1, 1, 1));
END LOOP; END $$;
INSERT INTO payments
SELECT i, 1 + floor(50000 * random() ^ 2), 1 + floor(4000 * random() ^ 4),
  DATE '2019-01-01' + (2190 * sqrt(i / 300000.0))::int, exp(8 * random() ^ 2),
  CASE WHEN i > 295000 THEN 'pending' WHEN random() < 0.02 THEN 'refused' ELSE 'settled' END
FROM generate_series(1, 300000) i;
CREATE TABLE logins AS
SELECT 1 + floor(50000 * random() ^ 1.5)::bigint AS account,
  TIMESTAMPTZ '2024-01-01 00:00+00' + i * INTERVAL '50 seconds' AS at,
  floor(12 * random() ^ 3)::smallint AS device, random() * 900 AS seconds
FROM generate_series(1, 500000) i;

ALTER TABLE branches ADD PRIMARY KEY (id);
ALTER TABLE merchants ADD PRIMARY KEY (id);
ALTER TABLE accounts ADD PRIMARY KEY (id), ADD UNIQUE (token), ADD FOREIGN KEY (branch) REFERENCES branches;
ALTER TABLE payments ADD PRIMARY KEY (id, day), ADD FOREIGN KEY (account) REFERENCES accounts,
  ADD FOREIGN KEY (merchant) REFERENCES merchants;
ALTER TABLE logins ADD FOREIGN KEY (account) REFERENCES accounts;
CREATE INDEX ON payments (account, day);
CREATE INDEX ON logins (at);
