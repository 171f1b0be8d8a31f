#![no_main]
ararat_fuzz::target!(asset_packet);
