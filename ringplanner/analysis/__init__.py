"""What can be learnt from plans: figures for the views and exports, and studies."""
