/**
 * The status page. Each node's {@code Recorder} keeps a short history, a {@code Survey} gathers
 * them into a {@code Report}, and the page's script draws that report's JSON.
 */
@NullMarked
package io.pekkocic.internal.status;

import org.jspecify.annotations.NullMarked;
