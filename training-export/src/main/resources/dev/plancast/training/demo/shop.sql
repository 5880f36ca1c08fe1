-- A shop whose columns are skewed and correlated, as real ones are: a city implies its country,
-- wholesalers order most and by phone, recent orders are open, and cheap goods sell in bulk.
SELECT setseed(0.42);

CREATE TABLE customers (id integer PRIMARY KEY, name text, country text, city text, segment text);
INSERT INTO customers
SELECT id, 'Customer ' || id,
  (ARRAY['USA', 'Germany', 'Brazil', 'Japan', 'India', 'Kenya'])[1 + place / 3],
  (ARRAY['Austin', 'Boston', 'Denver', 'Berlin', 'Hamburg', 'Leipzig', 'Recife', 'Salvador',
    'Curitiba', 'Osaka', 'Sapporo', 'Nagoya', 'Pune', 'Kochi', 'Jaipur', 'Nairobi', 'Mombasa',
    'Kisumu'])[1 + place],
  CASE WHEN id <= 200 THEN 'wholesale' WHEN id <= 3000 THEN 'business' ELSE 'retail' END
FROM (SELECT id, floor(18 * random() ^ 2)::int AS place FROM generate_series(1, 20000) id) drawn;

CREATE TABLE products (id integer PRIMARY KEY, name text, category text, price numeric(8, 2));
INSERT INTO products
SELECT id,
  (ARRAY['Cable', 'Book', 'Toy', 'Lamp', 'Chair', 'Camera', 'Phone', 'Laptop'])[kind] || ' ' || id,
  (ARRAY['cables', 'books', 'toys', 'lamps', 'chairs', 'cameras', 'phones', 'laptops'])[kind],
  4 * 2 ^ kind * (0.6 + 0.8 * random())
FROM (SELECT id, 1 + (id - 1) / 250 AS kind FROM generate_series(1, 2000) id) drawn;

CREATE TABLE orders (
  id integer PRIMARY KEY, customer_id integer, placed date, status text, channel text,
  total numeric(10, 2));
INSERT INTO orders
SELECT id, customer, DATE '2024-01-01' + id * 730 / 100000,
  CASE WHEN id > 95000 AND random() < 0.9 THEN 'open'
    WHEN random() < 0.04 THEN 'returned' ELSE 'delivered' END,
  CASE WHEN customer <= 200 AND random() < 0.8 THEN 'phone'
    WHEN random() < 0.6 THEN 'web' ELSE 'app' END,
  CASE WHEN customer <= 200 THEN 2000 ELSE 250 END * random()
FROM (SELECT id, 1 + floor(20000 * random() ^ 4)::int AS customer
  FROM generate_series(1, 100000) id) drawn;

CREATE TABLE order_items (order_id integer, product_id integer, quantity integer);
INSERT INTO order_items
SELECT 1 + item / 2, product, 1 + floor(random() * CASE WHEN product <= 250 THEN 12 ELSE 2 END)
FROM (SELECT item, 1 + floor(2000 * random() ^ 4)::int AS product
  FROM generate_series(0, 199999) item) drawn;

ALTER TABLE orders ADD FOREIGN KEY (customer_id) REFERENCES customers;
ALTER TABLE order_items ADD FOREIGN KEY (order_id) REFERENCES orders;
ALTER TABLE order_items ADD FOREIGN KEY (product_id) REFERENCES products;
CREATE INDEX ON orders (customer_id);
CREATE INDEX ON order_items (order_id);
CREATE INDEX ON order_items (product_id);

-- The shop stopped using one carrier long ago, so its parcels are all among the oldest.
CREATE TABLE parcels AS
SELECT id, CASE WHEN id <= 100000 THEN 'Coachline' WHEN id % 3 = 0 THEN 'Airlift' ELSE 'Roadrunner' END
    AS carrier,
  100 + id % 97 * 50 AS grams
FROM generate_series(1, 1000000) id;
ALTER TABLE parcels ADD PRIMARY KEY (id);
