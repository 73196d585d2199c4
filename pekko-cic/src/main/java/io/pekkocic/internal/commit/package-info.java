/** Decides when members checkpoint together, when the line moves and when it is stored. */
@NullMarked
package io.pekkocic.internal.commit;

import org.jspecify.annotations.NullMarked;
