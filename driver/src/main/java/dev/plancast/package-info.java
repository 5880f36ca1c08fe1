/**
 * The public API. An application needs none of it to be estimated and guarded: the URL prefix
 * {@code jdbc:plancast:postgresql:} is enough. Every other package is internal.
 */
package dev.plancast;
