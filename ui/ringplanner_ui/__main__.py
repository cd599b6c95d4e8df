"""`python -m ringplanner_ui` starts the window."""

from ringplanner_ui.app import main

raise SystemExit(main())
