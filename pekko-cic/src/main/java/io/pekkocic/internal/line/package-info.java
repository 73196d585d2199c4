/** Messages, the intervals that they connect, and what crosses a line. Knows nothing of Pekko. */
@NullMarked
package io.pekkocic.internal.line;

import org.jspecify.annotations.NullMarked;
