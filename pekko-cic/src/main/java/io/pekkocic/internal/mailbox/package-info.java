/** Stamps what members send, and chooses the next message that each one handles. */
@NullMarked
package io.pekkocic.internal.mailbox;

import org.jspecify.annotations.NullMarked;
