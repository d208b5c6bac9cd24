# checked: fastapi 0.168.4, fastapi 0.115.3
