"""One self-contained document about a derivation, in HTML, LaTeX or Markdown."""
