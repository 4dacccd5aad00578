"""FTP and explicit FTPS: `server` receives, and `client` sends."""
