# checked: click 8.5.1
# click. The terminal is taken to accept what is written.
