"""Setting Excel for Windows up for one user, and finding out why it fails."""
