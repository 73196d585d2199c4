/**
 * What happened in a run, the checker that judges it, and scenario files that script one.
 *
 * <p>Nothing here knows of the protocols, so the checker cannot share a mistake with them.
 */
@NullMarked
package io.pekkocic.testkit.history;

import org.jspecify.annotations.NullMarked;
