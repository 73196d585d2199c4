/** Child JVMs that never outlive their parent, and the removal of their files. */
@NullMarked
package io.pekkocic.tools.process;

import org.jspecify.annotations.NullMarked;
