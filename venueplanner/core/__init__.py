"""What every layer needs: errors, settings, progress and array values."""
