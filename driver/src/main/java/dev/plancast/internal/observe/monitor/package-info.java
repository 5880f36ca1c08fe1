/** The table of what each statement costs, with its page and its JMX bean. */
package dev.plancast.internal.observe.monitor;
