SELECT setseed(0.6);
SET jit = off;
SET maintenance_work_mem = '512MB';

CREATE TABLE depots AS
SELECT i AS id, 'Depot ' || i AS name, 'area ' || i / 20 AS area, i % 11 = 0 AS night
FROM generate_series(1, 400) i;
CREATE TABLE senders AS
SELECT i AS id, 'S' || left(md5(i::text), 2) || i AS code, depot, 'area ' || depot / 20 AS area,
  CASE WHEN i < 3000 THEN 'contract' WHEN i % 3 = 0 THEN 'shop' ELSE 'private' END AS kind,
  2010 + i / 20000 AS since
FROM (SELECT i, 1 + floor(400 * random() ^ 2)::int AS depot FROM generate_series(1, 300000) i) drawn;
CREATE TABLE parcels AS
SELECT i::bigint AS id, sender, 'S' || left(md5(sender::text), 2) || sender AS sender_code,
  1 + (sender::bigint * 31 + i % 3)::int % 400 AS depot, grams, grams / 4000 AS band,
  CASE WHEN grams > 16000 THEN 'freight' WHEN i % 7 = 0 THEN 'express' ELSE 'standard' END AS service,
  CASE WHEN i > 1970000 THEN 'moving' WHEN i % 83 = 0 THEN 'returned' ELSE 'delivered' END AS state,
  TIMESTAMPTZ '2023-01-01 00:00+00' + i * INTERVAL '30 seconds' AS posted, 2023 + i / 1051200 AS year,
  (3 + grams / 700.0)::numeric(8, 2) AS price, left(md5(i::text), 14) || ' Street' AS address
FROM (SELECT i, 1 + floor(300000 * random() ^ 3)::int AS sender, (20000 * random() ^ 3)::int AS grams
  FROM generate_series(1, 2000000) i) drawn;
CREATE TABLE sightings AS
SELECT p.id AS parcel, step, 1 + (p.depot + 37 * step) % 400 AS depot, p.year, p.band,
  p.posted + step * INTERVAL '7 hours' AS at,
  CASE step WHEN 1 THEN 'collected' WHEN 2 THEN 'sorted' ELSE 'held' END AS event
FROM parcels p, generate_series(1, 1 + (p.id % 2)::int + p.band / 2) step;
CREATE TABLE invoices AS
SELECT sender_code, year, band, count(*)::int AS parcels, sum(price) AS total, min(depot) AS depot
FROM parcels GROUP BY 1, 2, 3;
CREATE TABLE claims AS
SELECT id AS parcel, sender_code, year, price * 10 AS amount, 'reason ' || band AS reason
FROM parcels WHERE state = 'returned' OR (band > 2 AND id % 2 = 0) ORDER BY md5(address);

ALTER TABLE depots ADD PRIMARY KEY (id);
ALTER TABLE senders ADD PRIMARY KEY (id), ADD UNIQUE (code), ADD FOREIGN KEY (depot) REFERENCES depots;
ALTER TABLE parcels ADD PRIMARY KEY (id), ADD FOREIGN KEY (sender) REFERENCES senders NOT VALID,
  ADD FOREIGN KEY (depot) REFERENCES depots NOT VALID;
ALTER TABLE sightings ADD PRIMARY KEY (parcel, step), ADD FOREIGN KEY (parcel) REFERENCES parcels NOT VALID,
  ADD FOREIGN KEY (depot) REFERENCES depots NOT VALID;
ALTER TABLE invoices ADD PRIMARY KEY (sender_code, year, band),
  ADD FOREIGN KEY (sender_code) REFERENCES senders (code) NOT VALID;
ALTER TABLE claims ADD FOREIGN KEY (parcel) REFERENCES parcels NOT VALID,
  ADD FOREIGN KEY (sender_code) REFERENCES senders (code) NOT VALID;
CREATE INDEX ON senders (depot);
CREATE INDEX ON parcels (sender, state);
CREATE INDEX ON parcels (posted);
CREATE INDEX ON parcels (depot);
CREATE INDEX ON claims (sender_code);
