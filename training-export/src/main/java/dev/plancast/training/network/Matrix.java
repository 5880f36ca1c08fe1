package dev.plancast.training.network;

/** A matrix of weights, row by row. */
public record Matrix(int rows, int columns, float[] values) {}
