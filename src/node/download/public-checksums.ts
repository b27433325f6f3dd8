/** By SET/FILE, the SHA-256 of a file's lines: decompressed, trimmed, and without the blank ones. */
export const CHECKSUMS: Record<string, string> = {
  'ftse100/ftse100_dataset.csv.gz': 'c3135305a6c497d4d06ec5e5c32a323a0cf604a1bdc37fab45a141954abd0738',
  'us20/sp500_dataset.csv.gz': 'aa1de927667cf8fc191d01dcc595a48fcc6c65fa8d4b4df96fcb2899a086850a',
  'or-library/port1.txt': '9f9bfc2ad441ff2a224b51f168fc6a797bb57593535734bbe0513efbe80dca8d',
  'or-library/port2.txt': 'd58cf9d2d7591c79c529cca1175b060373c6df76bcda8bfe953dc6583f458a78',
  'or-library/port3.txt': '9ad9a20968525dd5e3d18ac318851890ef2ad185518709e8be2681eba31dd8aa',
  'or-library/port4.txt': '7647364591ca395fa5f5b9ef10f08d44efe6e40a9bae775d025a307b5108fdbc',
  'or-library/port5.txt': '23c187a616902827a0e74eed65dd1697daa208f4d59398aab313e4b9fc6d9699',
  'or-library/portef1.txt': 'bf3fb45f7d4dfb1c6f764f0cf48eb0dad5825737c35b431373ff4a77555883a5',
  'or-library/portef2.txt': '7b9c342b752bacb04bd87ab8c3f8a75039a25360fb0408f21b8fc1f5444bc252',
  'or-library/portef3.txt': '4e25bf4650b32f42dd7234bf81c0622dd17bcfa0389ce0f9a90cc6aa15adb6db',
  'or-library/portef4.txt': '560696ebabd7713d42af63074227ab723a7593788980b73cf141a2e4f85a25af',
  'or-library/portef5.txt': '29c7ab92301f5ffdbf7b19c9b035e01f6d7dbf142cb36bcb42e77f9386223553',
  'qoblib/po_a010_t10_orig/covariance_matrices.txt.gz':
    'e0eb95482fc2ac103b5fb5656347d3c40ed8ec9c4ecd9284df315b4b7dec174a',
  'qoblib/po_a010_t10_orig/stock_prices.txt.gz': '88374b33ef6b1bbe59ce916603b2f43ca16e437fb97dc9123c6410d866310252',
  'qoblib/po_a010_t10_s00/covariance_matrices.txt.gz':
    'b371b118d3b0dde18b4499cd9d1e328dfbc8ede80bb5fafbcdea4154dcda4f51',
  'qoblib/po_a010_t10_s00/stock_prices.txt.gz': 'd59b0f61b3fbc70b5c4f43634890f9f00f878691689e5c8c66a8e2b900c5ece9',
  'qoblib/po_a010_t10_s01/covariance_matrices.txt.gz':
    '7c9b2cdb96ad6e5a3e950b1742ae007f080ce3d8b334a41f22dda372b433452e',
  'qoblib/po_a010_t10_s01/stock_prices.txt.gz': '60b1903f8a15c825fd36687497e78ad4548cd0e4068d8f539db02e5e6c8f5a36',
  'qoblib/po_a010_t15_orig/covariance_matrices.txt.gz':
    '7aba594f2970f8518d22535708210a8e0cc9a19568e6d82008ce5ff31be02a66',
  'qoblib/po_a010_t15_orig/stock_prices.txt.gz': '281483456de9c1a75218a373e8085699ac173e03ec7b239b8e1d45f7af26c6f7',
  'qoblib/po_a010_t15_s00/covariance_matrices.txt.gz':
    '1b0ab9a3f701663b514a0cdb10c48a1117b67911bfb8c85d5aa81671df137812',
  'qoblib/po_a010_t15_s00/stock_prices.txt.gz': '6f2da11cf1b8806d1ee8206bd2e4e3d9d115517e599f9b187d1cdb8c3f0a8e08',
  'qoblib/po_a010_t15_s01/covariance_matrices.txt.gz':
    '454c962f065e68d28e3ef7078148f85ccee3c6e84f2fab756f868bad33cf7960',
  'qoblib/po_a010_t15_s01/stock_prices.txt.gz': '5a3b14b080c5ff5ff4d3da603bc0530bb3eb74e6250f5520b2f67c91f4e405b3',
  'qoblib/po_a050_t10_orig/covariance_matrices.txt.gz':
    '061747a60a227f92f27e078ec62ebc555589104da0ca08b704176f0cda1f3fc1',
  'qoblib/po_a050_t10_orig/stock_prices.txt.gz': 'dab156d94bc261e653706cc5eb782f9fa697acad23fbaaf4dd1c8aadde61d6aa',
  'qoblib/po_a050_t10_s00/covariance_matrices.txt.gz':
    'fe338f3d6ddf2512e3033fdfd7db7f0f896b99446572e1c19de4827fac2dc52f',
  'qoblib/po_a050_t10_s00/stock_prices.txt.gz': '2df2fa7b35f7a8a21b62bff050695d32971f12b1998d45926182890385240bc1',
  'qoblib/po_a050_t10_s01/covariance_matrices.txt.gz':
    '4f32c98d849c0bb2271c8d00520a5fc47c7c82b6f4e97e65617aa31ed781aec4',
  'qoblib/po_a050_t10_s01/stock_prices.txt.gz': 'b46051a6d86b08817d32c9061ac1503d0b41e3caf0a1075f38d38ae577fe70c9',
  'qoblib/po_a050_t15_orig/covariance_matrices.txt.gz':
    'e669648f90432c7507f0fced643664f86f56d18fee7d4565bdc2ae9e194e2241',
  'qoblib/po_a050_t15_orig/stock_prices.txt.gz': '8c247998490633b0d6b483e4597e45d7d128c086d468e10c31b1ae183e6523ed',
  'qoblib/po_a050_t15_s00/covariance_matrices.txt.gz':
    '62d260b967be226dc123c2f5d46e34e188ef160809ecf20941fb2f28f92e7a14',
  'qoblib/po_a050_t15_s00/stock_prices.txt.gz': '732b9f355849911e947a50b035869b76ba81952a81930131af4f63836ff80b4a',
  'qoblib/po_a050_t15_s01/covariance_matrices.txt.gz':
    '25d1a9980beb9601d3a273d5f025902b3b52e22532288ae870355eeceb01f14c',
  'qoblib/po_a050_t15_s01/stock_prices.txt.gz': '5cde517be5cb42018ea31e054c09a0ad9c334fa959983a311c692501649b8e30',
  'sp500/stock_data_2024-01-01_2024-05-31.tar.gz': '7364f2a3437506390fd209be0247a5a3459101410517b3835e0703e9e7b6a021',
  'gset/G1.txt': 'aca0c1a5bfb3e8b5aca9793fe76d1ad9aa0dc23bc75db52a680e98e8a5c0dddf',
  'gset/G14.txt': '605f82bfd9b33a75af3a8996aa2d20fcaecef9798334a1e8b4bd3a48bf3a6065',
  'gset/G22.txt': '24fe1846fded4ef50cbef6dfd06d7c213d3bf8f5a388aa9c3fc589378baf20b4',
  'gset/G35.txt': '6b0263c7e58d296161bb46714e9838832a905de7246695cf914ee112f35beeda',
  'gset/G55.txt': 'f5c5c9d66bc63ff17e17d44d7c49c3be8c4f24c90f228002c6802ac003b2d86f',
  'gset/G70.txt': 'f78fbd2a3cb9b6c7801445c7b27aa0c7efde1dbaca6e2d21521f036155b8077e',
  'gset/G81.txt': '77112363d110cd76818cc6135463590abc4e332d95272a3579378fcd43c08288',
};
