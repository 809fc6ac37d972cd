"""From terms to recurrences and closed forms. Knows no mechanics."""
