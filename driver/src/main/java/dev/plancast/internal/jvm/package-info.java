/**
 * What the driver takes from the application's JVM, each kept within bounds: the log, threads, and
 * memory for caches.
 */
package dev.plancast.internal.jvm;
