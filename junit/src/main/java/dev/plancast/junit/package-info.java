/** Checks in JUnit 5 that a test's statements would be fast enough in production. */
package dev.plancast.junit;
