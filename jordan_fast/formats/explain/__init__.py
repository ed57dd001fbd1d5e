"""A method's recorded steps as text, Markdown and LaTeX. Read `explanation` first."""
