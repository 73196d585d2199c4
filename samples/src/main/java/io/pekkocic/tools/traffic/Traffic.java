package io.pekkocic.tools.traffic;

/**
 * What passed between two nodes while one variant ran.
 *
 * @param inFlight how many messages were going back and forth at once
 * @param bytesPerMessage all TCP payload in both directions, divided by the messages handled
 */
public record Traffic(
    String variant,
    int inFlight,
    double bytesPerMessage,
    double messagesPerSecond,
    long storedLines) {}
