/**
 * A health check and a status page, in the forms that Pekko Management expects. Only the page needs
 * {@code pekko-management} on the class path.
 */
@NullMarked
package io.pekkocic.health;

import org.jspecify.annotations.NullMarked;
