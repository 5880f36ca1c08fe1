/**
 * The plan stage: gets the plan that the server will run, custom or generic, and has the model
 * score it on demand. Start at {@code Explainer}.
 */
package dev.plancast.internal.explain;
