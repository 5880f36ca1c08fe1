/** Loads each model once, shares it among connections, and replaces it when its file changes. */
package dev.plancast.internal.model;
