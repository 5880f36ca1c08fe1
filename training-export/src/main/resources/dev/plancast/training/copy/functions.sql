-- What the planning copy has beside the user's schema.
CREATE SCHEMA plancast;

-- These types can't be read from text.
CREATE CAST (bytea AS pg_ndistinct) WITHOUT FUNCTION;
CREATE CAST (bytea AS pg_dependencies) WITHOUT FUNCTION;
CREATE CAST (bytea AS pg_mcv_list) WITHOUT FUNCTION;

CREATE FUNCTION plancast.base_type(type oid) RETURNS oid LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (SELECT CASE WHEN typtype = 'd' THEN plancast.base_type(typbasetype) ELSE oid END
          FROM pg_type WHERE oid = type);
END $$;

-- An operator of a type's default B-tree class: strategy 1 is <, and 3 is =.
CREATE FUNCTION plancast.operator(type oid, strategy int) RETURNS oid LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN coalesce((
    SELECT amopopr
    FROM pg_type t, pg_opclass c
    JOIN pg_am am ON am.oid = opcmethod JOIN pg_type input ON input.oid = opcintype
    JOIN pg_amop ON amopfamily = opcfamily AND amoplefttype = opcintype AND amoprighttype = opcintype
    WHERE t.oid = type AND amname = 'btree' AND opcdefault AND amopstrategy = strategy
      AND (opcintype = type
        OR input.typname = CASE WHEN t.typcategory = 'A' THEN 'anyarray' ELSE CASE t.typtype
          WHEN 'e' THEN 'anyenum' WHEN 'r' THEN 'anyrange' WHEN 'c' THEN 'record' END END
        OR opcintype IN (SELECT casttarget FROM pg_cast WHERE castsource = type AND castmethod = 'b'))
    ORDER BY opcintype = type DESC, input.typispreferred DESC LIMIT 1), 0);
END $$;

CREATE FUNCTION plancast.texts(list jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE AS $$
  SELECT nullif(ARRAY(SELECT jsonb_array_elements_text(list)), '{}') $$;

-- Stores a PlannerStatistics.OfColumn. Its values have the type of the column "model" of "source".
CREATE FUNCTION plancast.put_column(relation oid, number int, source oid, model int, figures jsonb)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  type oid;
  collated oid;
  element oid;
  common text[] := plancast.texts(figures #> '{values,texts}');
  bounds text[] := plancast.texts(figures -> 'histogram');
  elements text[] := plancast.texts(figures #> '{elements,texts}');
  counts real[] := plancast.texts(figures -> 'elementCounts');
  correlation real := figures ->> 'correlation';
  equal oid;
  less oid;
  element_equal oid := 0;
BEGIN
  SELECT plancast.base_type(atttypid), attcollation INTO type, collated
  FROM pg_attribute WHERE attrelid = source AND attnum = model;
  equal := plancast.operator(type, 3);
  less := plancast.operator(type, 1);
  SELECT CASE WHEN typname = 'tsvector' THEN 'text'::regtype ELSE typelem END INTO element
  FROM pg_type WHERE oid = type;
  IF element = 0 THEN
    elements := NULL;
    counts := NULL;
  ELSE
    element_equal := plancast.operator(element, 3);
  END IF;
  IF bounds IS NOT NULL AND less <> 0 THEN
    -- The collation may not be production's.
    EXECUTE format('SELECT array_agg(v ORDER BY v::%s %s) FROM unnest($1) v',
      format_type(type, -1), 'COLLATE ' || nullif(collated, 0)::regcollation) INTO bounds USING bounds;
  END IF;
  DELETE FROM pg_statistic
  WHERE starelid = relation AND staattnum = number AND stainherit = (figures ->> 'inherited')::boolean;
  INSERT INTO pg_statistic VALUES (
    relation, number, (figures ->> 'inherited')::boolean, (figures ->> 'nullShare')::real,
    (figures ->> 'width')::int, (figures ->> 'distinct')::real,
    1 * (common IS NOT NULL)::int, 2 * (bounds IS NOT NULL)::int, 3 * (correlation IS NOT NULL)::int,
    4 * (elements IS NOT NULL)::int, 5 * (counts IS NOT NULL)::int,
    equal, less, less, element_equal, element_equal,
    collated, collated, collated, collated, collated,
    plancast.texts(figures #> '{values,shares}')::real[], NULL, nullif(ARRAY[correlation], '{NULL}'),
    plancast.texts(figures #> '{elements,shares}')::real[], counts,
    array_in(common::text::cstring, type, -1), array_in(bounds::text::cstring, type, -1), NULL,
    array_in(elements::text::cstring, element, -1), NULL);
END $$;

-- The same, but if the schema has given the column a type that its values don't fit, without them.
CREATE FUNCTION plancast.try_column(relation oid, number int, source oid, model int, figures jsonb)
RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  PERFORM plancast.put_column(relation, number, source, model, figures);
  RETURN true;
EXCEPTION WHEN data_exception THEN
  PERFORM plancast.put_column(relation, number, source, model, figures - '{values,histogram,elements}'::text[]);
  RETURN false;
END $$;

-- Makes plancast.shaped, an empty table whose columns have the types of some expressions.
CREATE FUNCTION plancast.shape(relation oid, expressions text[]) RETURNS oid LANGUAGE plpgsql AS $$
BEGIN
  DROP TABLE IF EXISTS plancast.shaped;
  EXECUTE format('CREATE TABLE plancast.shaped AS SELECT %s FROM %s WITH NO DATA',
    (SELECT string_agg(format('(%s) AS c%s', e, i), ', ' ORDER BY i)
     FROM unnest(expressions) WITH ORDINALITY u (e, i)), relation::regclass);
  RETURN to_regclass('plancast.shaped');
END $$;

CREATE FUNCTION plancast.put_expression(index oid, figures jsonb) RETURNS void LANGUAGE sql AS $$
  SELECT plancast.try_column(index, place, plancast.shape(indrelid, ARRAY[pg_get_indexdef(index, place, false)]), 1, figures)
  FROM pg_index, CAST(figures ->> 'name' AS int) AS place WHERE indexrelid = index $$;

-- Has ANALYZE write a pg_mcv_list with these items in this order, but with shares of its own.
CREATE FUNCTION plancast.common_combinations(relation oid, keys text[], items jsonb) RETURNS bytea
LANGUAGE plpgsql AS $$
DECLARE
  shaped oid := plancast.shape(relation, keys);
BEGIN
  EXECUTE format(
    'INSERT INTO plancast.shaped SELECT %s FROM jsonb_array_elements($1) WITH ORDINALITY u (item, place),'
    ' generate_series(place, jsonb_array_length($1) + 1)',
    (SELECT string_agg(format('(item -> ''texts'' ->> %s)::%s', attnum - 1, format_type(atttypid, -1)), ', ' ORDER BY attnum)
     FROM pg_attribute WHERE attrelid = shaped AND attnum > 0)) USING items;
  EXECUTE format('CREATE STATISTICS plancast.shaped (mcv) ON %s FROM plancast.shaped',
    (SELECT string_agg('c' || i, ', ') FROM generate_subscripts(keys, 1) i));
  ALTER STATISTICS plancast.shaped SET STATISTICS 10000;
  ANALYZE plancast.shaped;
  RETURN (SELECT stxdmcv FROM pg_statistic_ext_data JOIN pg_statistic_ext e ON e.oid = stxoid
          WHERE stxrelid = shaped);
END $$;

-- Stores a PlannerStatistics.Extended, whose three binary parts are given apart.
CREATE FUNCTION plancast.put_extended(
  object oid, expressions text[], figures jsonb, distincts bytea, dependencies bytea, common bytea)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  inherited boolean := figures ->> 'inherited';
  shaped oid;
  columns text := 'stxoid, stxdndistinct, stxddependencies, stxdmcv';
  items text := '$1, $2::pg_ndistinct, $3::pg_dependencies, $4::pg_mcv_list';
BEGIN
  IF current_setting('server_version_num')::int >= 150000 THEN
    columns := columns || ', stxdinherit';
    items := items || ', $5';
    DELETE FROM pg_statistic_ext_data WHERE stxoid = object AND stxdinherit = inherited;
  ELSE
    DELETE FROM pg_statistic_ext_data WHERE stxoid = object;
  END IF;
  IF cardinality(expressions) > 0 AND jsonb_array_length(figures -> 'expressions') = cardinality(expressions) THEN
    shaped := plancast.shape((SELECT stxrelid FROM pg_statistic_ext WHERE oid = object), expressions);
    PERFORM plancast.try_column(shaped, (e ->> 'name')::int, shaped, (e ->> 'name')::int, e)
    FROM jsonb_array_elements(figures -> 'expressions') e;
    columns := columns || ', stxdexpr';
    items := items || ', (SELECT array_agg(s ORDER BY staattnum) FROM pg_statistic s WHERE starelid = $6)';
  END IF;
  EXECUTE format('INSERT INTO pg_statistic_ext_data (%s) SELECT %s', columns, items)
  USING object, distincts, dependencies, common, inherited, shaped;
END $$;
