/** What stands around the user's actor: the interceptor, and the life of one member. */
@NullMarked
package io.pekkocic.internal.actor;

import org.jspecify.annotations.NullMarked;
