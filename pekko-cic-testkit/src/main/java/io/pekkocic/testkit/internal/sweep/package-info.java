/** Runs a scenario with a crash after each message in turn, and explains what differs. Not API. */
@NullMarked
package io.pekkocic.testkit.internal.sweep;

import org.jspecify.annotations.NullMarked;
