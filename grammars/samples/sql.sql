-- Big spenders.
Select "Full ""Name""", SUM(total) AS spent /* in cents */
FROM orders WHERE city <> 'O''Fallon' and total >= 1.5E3 GROUP BY 1 limit :top;
