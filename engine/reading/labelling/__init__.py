"""From the free text of work orders to components and failure modes, by rules that are learnt from the file itself."""
