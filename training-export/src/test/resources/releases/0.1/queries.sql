SELECT * FROM customer WHERE country = 'country 3' AND city = 'city 13'
SELECT * FROM customer WHERE name LIKE 'Zo%Hara'
SELECT * FROM customer WHERE tier = 'paid' AND country = 'country 0'
SELECT * FROM purchase WHERE id = 77
SELECT * FROM purchase WHERE status = 'open' AND NOT paid
SELECT * FROM purchase WHERE customer = 20
SELECT p.id FROM purchase p JOIN customer c ON c.id = p.customer WHERE c.tier = 'paid'
SELECT c.country, sum(p.total) FROM purchase p JOIN customer c ON c.id = p.customer GROUP BY c.country
SELECT * FROM purchase WHERE total > 10 ORDER BY total, placed
SELECT * FROM visit WHERE year = 2024 AND page = '/page/1'
SELECT c.name FROM visit v JOIN customer c ON c.id = v.customer WHERE c.joined < '2020-02-01'
SELECT p.id FROM purchase p JOIN visit v ON v.customer = p.customer
