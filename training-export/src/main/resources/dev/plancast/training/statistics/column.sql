jsonb_build_object(
  'name', attname, 'inherited', inherited,
  'nullShare', null_frac, 'width', avg_width, 'distinct', n_distinct, 'correlation', correlation,
  'values', jsonb_build_object(
    'texts', coalesce(most_common_vals::text::text[], '{}'),
    'shares', coalesce(most_common_freqs, '{}')),
  'histogram', coalesce(histogram_bounds::text::text[], '{}'),
  'elements', jsonb_build_object(
    'texts', coalesce(most_common_elems::text::text[], '{}'),
    'shares', coalesce(most_common_elem_freqs, '{}')),
  'elementCounts', coalesce(elem_count_histogram, '{}'))
