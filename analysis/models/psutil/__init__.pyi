# Processes are read from source. The figures of the whole system fail only where /proc is missing.
# checked: psutil 7.2.2, psutil 6.1.1

def virtual_memory(*arguments, **options):
    if rarely: raise FileNotFoundError  # psutil.PROCFS_PATH = "missing"; psutil.virtual_memory()
    return anything()
swap_memory = cpu_times = cpu_percent = boot_time = net_io_counters = virtual_memory
def disk_usage(path):
    if ...: raise FileNotFoundError  # psutil.disk_usage("missing")
    if rarely: raise OSError  # psutil.disk_usage("a" * 9999)
    return anything()
