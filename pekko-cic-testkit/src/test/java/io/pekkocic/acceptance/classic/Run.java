package io.pekkocic.acceptance.classic;

import java.util.function.Consumer;
import org.apache.pekko.actor.AbstractActor;

/** The test's code, for an actor to run. It is outside input, and so is never stored. */
record Run(Consumer<AbstractActor> script) {}
