/** The state machine that takes members' events, and runs commits and rollbacks on them. */
@NullMarked
package io.pekkocic.internal.keeper;

import org.jspecify.annotations.NullMarked;
