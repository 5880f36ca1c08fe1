/**
 * The first stage: the JDBC objects that an application holds, and the path that each statement
 * takes. {@code Interceptor} reads top to bottom: estimate, judge, report, run. The {@code
 * Forwarding} classes only delegate to pgjdbc, and the {@code Guarded} ones override the few
 * methods that matter.
 */
package dev.plancast.internal.intercept;
