package dev.plancast.internal.plan;

/** What a plan node does. Model files store these by name, so a constant is never renamed. */
public enum Operation {
  SEQ_SCAN,
  INDEX_SCAN,
  INDEX_ONLY_SCAN,
  BITMAP_HEAP_SCAN,
  BITMAP_INDEX_SCAN,
  BITMAP_AND,
  BITMAP_OR,
  SUBQUERY_SCAN,
  CTE_SCAN,
  FUNCTION_SCAN,
  VALUES_SCAN,
  NESTED_LOOP,
  HASH_JOIN,
  MERGE_JOIN,
  HASH,
  MATERIALIZE,
  MEMOIZE,
  SORT,
  INCREMENTAL_SORT,
  /** An aggregate without GROUP BY. */
  PLAIN_AGGREGATE,
  SORTED_AGGREGATE,
  /** A hashed or mixed aggregate. */
  HASHED_AGGREGATE,
  GROUP,
  UNIQUE,
  WINDOW,
  SET_OPERATION,
  LIMIT,
  APPEND,
  MERGE_APPEND,
  GATHER,
  GATHER_MERGE,
  RESULT,
  LOCK_ROWS,
  MODIFY_TABLE,
  /** Any other node type, of today or of a later release. */
  OTHER
}
