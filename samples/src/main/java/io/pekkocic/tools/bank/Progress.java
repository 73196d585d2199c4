package io.pekkocic.tools.bank;

/**
 * How far a running bank has come.
 *
 * @param transfers transfers received so far, counting those of earlier runs
 * @param workStored whether the store holds some of the work of this run
 */
public record Progress(long transfers, boolean workStored) {}
