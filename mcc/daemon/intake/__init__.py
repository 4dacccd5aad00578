"""From a link or the command folder, through the core, into the store."""
