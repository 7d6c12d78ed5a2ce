"""What people and programs read: progress, summaries and plots."""
