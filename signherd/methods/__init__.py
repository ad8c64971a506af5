"""One technique a file, under the claim that it proves. None of them imports the checker."""
