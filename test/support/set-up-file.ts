import { afterAll, beforeEach } from "vitest";
import { beginScope } from "./clean-up.js";

// Vitest runs this before each test file. Other modules are loaded once for many files, so they cannot hold hooks.

afterAll(beginScope());
// Not afterEach, which would close a service before the test's own onTestFinished closes its clients.
beforeEach(({ onTestFinished }) => onTestFinished(beginScope()));
