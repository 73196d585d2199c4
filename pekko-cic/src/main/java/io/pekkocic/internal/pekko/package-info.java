/** The one place that uses Pekko Typed's internal API. */
@NullMarked
package io.pekkocic.internal.pekko;

import org.jspecify.annotations.NullMarked;
