/**
 * The Spring Boot starter. An application needs none of these types, unless it catches {@link
 * dev.plancast.spring.QueryRejectedDataAccessException}. The package beneath this one is internal.
 */
package dev.plancast.spring;
