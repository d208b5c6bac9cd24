# Certificates.

def load_pem_x509_certificate(data, backend=None):
    if ...: raise ValueError  # x509.load_pem_x509_certificate(b"x")
    return anything()
load_der_x509_certificate = load_pem_x509_csr = load_der_x509_csr = load_pem_x509_crl = load_pem_x509_certificate
