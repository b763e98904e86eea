"""What each section shows: charts of a run, of a pair of runs, of finance and of a study."""
