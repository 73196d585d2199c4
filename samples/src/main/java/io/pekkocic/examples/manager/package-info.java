/** A manager that spawns and stops children, and keeps their references: a bar and its tabs. */
@NullMarked
package io.pekkocic.examples.manager;

import org.jspecify.annotations.NullMarked;
