/**
 * The live catalog: what the server now says of the tables that statements use, with a version for
 * each. Plans, bounds and drift all rest on it. Start at {@code LiveCatalog}.
 */
package dev.plancast.internal.tables;
