/**
 * Who has which id in a group, and what each member has saved. With the packages {@code commit},
 * {@code rollback} and {@code keeper}, it knows no Pekko, starts no thread and reads no clock: all
 * that comes through {@link io.pekkocic.internal.roster.GroupServices}.
 */
@NullMarked
package io.pekkocic.internal.roster;

import org.jspecify.annotations.NullMarked;
