# checked: pydantic-settings 2.16.4
