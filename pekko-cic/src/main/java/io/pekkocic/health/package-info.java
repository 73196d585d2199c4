/** A health check in the form that Pekko Management expects. It needs no further dependency. */
@NullMarked
package io.pekkocic.health;

import org.jspecify.annotations.NullMarked;
