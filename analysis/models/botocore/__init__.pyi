# The clients of AWS, which are generated from descriptions of the services.
# checked: botocore 1.45.8
