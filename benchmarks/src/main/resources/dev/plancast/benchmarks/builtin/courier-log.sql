SELECT * FROM parcels WHERE sender = ? AND state = ? ORDER BY posted DESC LIMIT 25;
SELECT s.event, s.at FROM sightings s JOIN parcels p ON p.id = s.parcel WHERE p.sender = ?;
SELECT p.service, count(*), sum(p.price) FROM parcels p WHERE p.depot = ? AND p.band = ? GROUP BY 1;
SELECT count(*) FROM parcels p JOIN sightings s ON s.parcel = p.id WHERE p.depot = ? AND s.event = ?;
SELECT n.code, sum(i.total) FROM senders n JOIN invoices i ON i.sender_code = n.code
WHERE n.depot = ? AND n.kind = ? AND i.year = ? GROUP BY 1 ORDER BY 2 DESC LIMIT 10;
SELECT count(*) FROM claims c JOIN invoices i ON i.sender_code = c.sender_code AND i.year = c.year
JOIN senders n ON n.code = c.sender_code WHERE c.reason = ? AND i.band = ? AND n.since = ?;
SELECT id FROM parcels WHERE depot = ? AND address LIKE ?;
SELECT d.area, count(*) FROM parcels p JOIN depots d ON d.id = p.depot WHERE p.posted > ? GROUP BY 1;
