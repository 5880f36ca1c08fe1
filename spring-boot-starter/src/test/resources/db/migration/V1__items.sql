CREATE TABLE item (id int PRIMARY KEY, price int NOT NULL);
INSERT INTO item SELECT i, i % 100 FROM generate_series(1, 5000) i;
ANALYZE item;
