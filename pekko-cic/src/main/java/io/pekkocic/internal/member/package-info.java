/** The mailbox, the interceptor and one member's life, all on the member's own thread. */
@NullMarked
package io.pekkocic.internal.member;

import org.jspecify.annotations.NullMarked;
