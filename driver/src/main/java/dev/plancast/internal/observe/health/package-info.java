/** Whether the guard is doing less than its options say, and why. */
package dev.plancast.internal.observe.health;
