/**
 * The checkpointing protocols, as state machines that know nothing of Pekko, threads or time.
 *
 * <p>Sections and figures are those of Garcia, Vieira and Buzato, "A Rollback in the History of
 * Communication-Induced Checkpointing".
 */
@NullMarked
package io.pekkocic.protocol;

import org.jspecify.annotations.NullMarked;
