/* Tags /* that nest */ and arrays */
CREATE FUNCTION label(n int) RETURNS text AS $body$
  SELECT E'it\'s\n' || $$a 'quote'$$ $body$ LANGUAGE sql;
SELECT tags[1:2], $1::jsonb @> '{}' FROM ONLY items WHERE size >=-0x_FF AND bits = B'101'; -- end
\connect shop
COPY public.notes (id, body) FROM stdin;
1	it's \N /* no comment
\.
