"""What people run without fairconn. Nothing here imports it."""
