SELECT * FROM patients WHERE town = ? AND region = ? AND surname LIKE ?;
SELECT v.day, c.title FROM visits v JOIN conditions c ON c.code = v.condition AND c.chapter = v.chapter
WHERE v.patient = ? ORDER BY v.day DESC;
SELECT p.decade, count(*) FROM visits v JOIN patients p ON p.id = v.patient AND p.practice = v.practice
WHERE p.retired = ? AND p.born < ? AND v.outcome = ? AND v.minutes > ? GROUP BY 1;
SELECT b.region, sum(v.fee) / max(b.amount) FROM visits v
JOIN budgets b ON b.practice = v.practice AND b.year = v.year AND b.quarter = v.quarter AND b.region = v.region
WHERE v.day >= ? AND b.year >= ? GROUP BY 1;
SELECT r.drug, count(DISTINCT r.patient) FROM prescriptions r
JOIN visits v ON v.id = r.visit AND v.patient = r.patient AND v.year = r.year
JOIN doctors d ON d.id = v.doctor WHERE d.field = ? AND v.chapter = ? GROUP BY 1 ORDER BY 2 DESC LIMIT 20;
SELECT count(*) FROM visits a JOIN visits b ON b.patient = a.patient AND b.practice = a.practice
WHERE a.condition = ? AND a.chapter = ? AND b.day > a.day AND b.outcome = ?;
SELECT p.surname, r.drug FROM patients p JOIN prescriptions r ON r.patient = p.id AND r.practice = p.practice
WHERE p.scheme = ? AND p.retired = ? AND r.days > ?;
SELECT s.name, count(*) FROM practices s JOIN patients p ON p.town = s.town AND p.region = s.region
JOIN visits v ON v.patient = p.id WHERE s.region = ? AND v.fee > ? AND v.minutes > ? GROUP BY 1;
SELECT d.surname FROM doctors d WHERE d.qualified > ?
AND NOT EXISTS (SELECT 1 FROM visits v WHERE v.doctor = d.id AND v.practice = d.practice AND v.year = ?);
SELECT avg(r.days) FROM prescriptions r JOIN budgets b ON b.practice = r.practice AND b.year = r.year
WHERE r.drug LIKE ? AND b.amount < ? AND r.specialist = ?;
SELECT c.chapter, p.region, count(*) FROM visits v JOIN patients p ON p.id = v.patient AND p.region = v.region
JOIN conditions c ON c.code = v.condition JOIN prescriptions r ON r.visit = v.id AND r.year = v.year
WHERE c.chronic = ? AND c.title ILIKE ? AND v.year BETWEEN ? AND ? GROUP BY 1, 2;
