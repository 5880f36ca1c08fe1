databaseChangeLog:
  - changeSet:
      id: items
      author: store
      changes:
        - sqlFile:
            path: db/migration/V1__items.sql
